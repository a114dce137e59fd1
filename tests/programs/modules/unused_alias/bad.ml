let w = 1 + true
