package input

import "slices"

var (
	// emptyWords are what R, pandas and databases write for an empty cell.
	emptyWords = []string{"NA", "<NA>", "N/A", "n/a", "NaN", "nan", "None", "NULL", "null", `\N`}
	// MissingValues also has what a failed formula leaves.
	MissingValues = slices.Concat(emptyWords, []string{"inf", "Inf", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#DIV/0!"})
)

// IsEmpty reports whether a cell is empty, or has a word for that such as NA.
func IsEmpty(cell string) bool { return cell == "" || slices.Contains(emptyWords, cell) }
