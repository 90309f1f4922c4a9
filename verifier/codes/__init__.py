"""Block and convolutional codes, and the questions asked of them."""
