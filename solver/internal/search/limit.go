package search

// limit admits the costs below its value, and the value itself unless it is strict.
type limit struct {
	value  rat
	strict bool
}

func (l limit) admits(cost rat) bool {
	order := cost.Cmp(l.value)
	return order < 0 || order == 0 && !l.strict
}

// includes reports whether the limit admits all that the other does.
func (l limit) includes(other limit) bool {
	return l.admits(other.value) || other.strict && l.value.Equal(other.value)
}

func tighter(a, b limit) limit {
	if a.admits(b.value) {
		return b
	}
	return a
}
