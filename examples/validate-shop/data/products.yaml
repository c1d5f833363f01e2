- sku: PEG-10
  name: Beech peg
  price: 0.10
- sku: CUP-25
  name: Turned cup
  price: 3.25
# hornbeam-ignore products.json the price is agreed order by order
- sku: OAK-01
  name: Oak board
