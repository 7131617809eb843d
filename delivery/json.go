// The main types go through encoding/json without loss, in the formats of the files.

package delivery

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/handover/handover/rational"
)

// MarshalJSON writes what [Instance.WriteJSON] writes.
func (in Instance) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := in.WriteJSON(&text)
	return text.Bytes(), err
}

// UnmarshalJSON reads what [ReadInstance] reads.
func (in *Instance) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	read, err := ReadInstance("the instance", bytes.NewReader(data))
	if err != nil {
		return err
	}
	*in = *read
	return nil
}

// isNull is for the convention of encoding/json that null leaves a value as it is.
func isNull(data []byte) bool { return string(data) == "null" }

// MarshalText returns the text of [Velocity.String], so JSON holds a velocity as a string.
func (v Velocity) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalJSON reads a number, as [rational.Rat] does, or "inf".
func (v *Velocity) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	text := strings.Trim(string(data), `"`)
	if text == Infinite().String() {
		*v = Infinite()
		return nil
	}
	number, err := rational.Parse(text)
	if err != nil {
		return fmt.Errorf("the velocity: %w", err)
	}
	*v = Finite(number)
	return nil
}
