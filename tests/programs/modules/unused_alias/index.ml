module Good = Good
module Bad = Bad
