let count = List.length
