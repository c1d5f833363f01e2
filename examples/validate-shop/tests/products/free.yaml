- sku: PEG-10
  name: Beech peg
  price: 0
