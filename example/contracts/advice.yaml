# The answer arrives piece by piece. While it runs, try Send and Break in the panel's Requests tab.
- id: advice
  title: Brewing advice
  tags: [catalogue]
  request: { path: /api/products/:id/advice, values: { id: 1 } }
  response:
    stream: sse
    every: 2s
    messages:
      - data: { text: "Warm the pot first. " }
      - data: { text: "Use one spoon for each cup, " }
      - data: { text: "and water just off the boil. " }
      - data: { text: "Put the lid on, " }
      - data: { text: "and leave the leaves in peace. " }
      - data: { text: "Meanwhile, warm the cups too. " }
      - data: { text: "A biscuit does no harm. " }
      - data: { text: "Taste it after two minutes, " }
      - data: { text: "and pour as soon as you like it." }
      - { event: done, data: ok }
