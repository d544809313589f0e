"""Terminal, HTML, Excel, drawings and plots. Each prints a result, and none calculates."""
