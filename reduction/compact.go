package reduction

// Compact is [Graded] with only as many slots as each variable needs. Its size is linear in F.
const Compact Construction = "compact"

func init() { register(Compact, graded{slotForEachUse}) }
