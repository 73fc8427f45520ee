"""What all verbs share: options, inputs, the report folder, the terminal and the style of charts."""
