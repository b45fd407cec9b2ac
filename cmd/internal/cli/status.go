package cli

import (
	"errors"
	"fmt"
)

// A Status is an exit status.
type Status int

// The exit statuses.
const (
	Done    Status = 0
	Failed  Status = 1 // the run failed or hit a limit, or the answer is no
	Refused Status = 2 // the command line or an input is wrong
)

// Error lets a command that has said all there is to say return a bare status.
func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Err returns the status as a command's result: nil for Done.
func (s Status) Err() error {
	if s == Done {
		return nil
	}
	return s
}

// A refusal is an error in the command line or in an input.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// Refuse marks err as the fault of an input. It returns nil for nil.
func Refuse(err error) error {
	if err == nil {
		return nil
	}
	return refusal{err}
}

// StatusOf returns the exit status for the result of a command.
func StatusOf(err error) Status {
	if err == nil {
		return Done
	}
	if status, ok := errors.AsType[Status](err); ok {
		return status
	}
	if _, ok := errors.AsType[refusal](err); ok {
		return Refused
	}
	return Failed
}
