// Package lang turns VTCL text into a checked program.
//
// It works in phases. [Parse] gives the syntax tree of one file. [Load] also
// finds the machines that the script calls, resolves members and variables, and
// does every check that needs no model. [Bind] finds the types and constants of
// a program in one model space. Each phase reports all that it finds, and
// returns a result that the next one accepts even if there were errors; only a
// program without errors may run.
//
// This package is for tools that work on the text of scripts; to run one, use
// package interp. The types of the syntax tree are internal, and change with
// the language.
package lang
