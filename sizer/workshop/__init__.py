"""What a workshop needs of a design: pieces as they are cut, bars and bolts to buy, and a priced bill."""
