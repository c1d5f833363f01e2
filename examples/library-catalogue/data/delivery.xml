# Exported by the branch office
<delivery branch="Harbour">
  <book subject="trees"><title>Hedges &amp; Hornbeams</title></book>
# The next two are second-hand
  <book subject="birds"><title>Waders of the Estuary</title></book>
  <book subject="joinery"><title>Dovetails by Hand</title></book>
  <book subject="baking"><title>Rye for Beginners</title></book>
</delivery>
