"""What several kinds of joint share: bolts, welds and prying, and the trying of every layout."""
