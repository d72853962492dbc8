- id: wa-check
  name: wa check
  description: Reports errors and false claims in .wa files.
  entry: wa check
  language: rust
  files: (?i)\.wa$
