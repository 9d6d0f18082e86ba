# The answer arrives piece by piece. Try it under the scenarios slow and interrupted.
- id: advice
  title: Brewing advice
  tags: [catalogue]
  request: { path: /api/products/:id/advice, values: { id: 1 } }
  response:
    stream: sse
    every: 120
    messages:
      - data: { text: "Warm the pot first. " }
      - data: { text: "Use one spoon for each cup, " }
      - data: { text: "and water just off the boil. " }
      - data: { text: "Taste it after two minutes, " }
      - data: { text: "and pour as soon as you like it." }
      - { event: done, data: ok }
