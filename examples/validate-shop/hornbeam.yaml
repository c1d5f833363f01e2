checks:
  - files: data/orders*.csv
    rules: orders.pl
    tests: tests/orders
  - files: data/customers.xlsx
  - files: data/invoices/*.xml
    schemas: schemas/invoice.xsd
    tests: tests/invoices
  - files: data/products.yaml
    schemas: schemas/products.json
    tests: tests/products
  - files: data/suppliers.ttl
    shapes: schemas/suppliers.ttl
    tests: tests/suppliers

severity:
  large_order: warning

baseline: baseline.json
