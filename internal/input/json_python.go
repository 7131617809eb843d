package input

import "bytes"

// pythonWords are what Python's json module writes for floats that JSON lacks.
// Each has a stand-in of the same length that is JSON, so that places stay as they are.
var pythonWords = []struct{ word, standIn string }{
	{"-Infinity", "null     "},
	{"Infinity", "null    "},
	{"NaN", "[ ]"},
}

// maskPythonWords returns a copy of a document in which these words pass the check of syntax.
// Whether one is acceptable is then up to the field that holds it.
func maskPythonWords(data []byte) []byte {
	masked := bytes.Clone(data)
	inString := false
	for at := 0; at < len(masked); at++ {
		switch b := masked[at]; {
		case b == '"':
			inString = !inString
		case inString && b == '\\':
			at++
		case !inString && (b == '-' || b == 'I' || b == 'N'):
			for _, python := range pythonWords {
				if hasPrefix(masked[at:], python.word) {
					copy(masked[at:], python.standIn)
				}
			}
		}
	}
	return masked
}
