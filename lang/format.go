package lang

import "errors"

// Format returns a script in the canonical style, as UTF-8.
func Format(string, []byte) ([]byte, error) { return nil, errors.ErrUnsupported }
