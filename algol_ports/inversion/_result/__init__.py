"""From a solution to a result, with its errors and doubts."""
