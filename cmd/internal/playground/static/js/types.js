// The messages between the page and the server. Package job has them in Go.

/**
 * @typedef {object} Place A stretch of a file. Lines and columns count characters from 1, and 0 is unknown.
 * @property {string} file
 * @property {number} line
 * @property {number} column
 * @property {number} endLine
 * @property {number} endColumn
 */

/**
 * @typedef {object} Problem
 * @property {'error'|'warning'} severity
 * @property {string} code
 * @property {Place} place
 * @property {string} message
 * @property {string[]} [notes]
 */

/** @typedef {{style: string, focus: string, depth: number}} View How a model is drawn. */

/**
 * @typedef {object} Input What a job works on.
 * @property {string} script
 * @property {string} model
 * @property {string[]} args
 * @property {View} view
 * @property {string} [call] the pattern to match
 * @property {number} [at] the position in the run
 * @property {string} [format] of an export
 */

/**
 * @typedef {object} Picture
 * @property {number[]} [parts] the pieces of its SVG, as indexes into the reply's parts
 * @property {string} [note] why there is no SVG
 * @property {string} [focus] an element to focus on, if the model is too large
 */

/** @typedef {{text: string, key?: string}} Value The key is that of the part of the picture that shows it. */
/** @typedef {Value & {name: string}} Variable */
/** @typedef {{text: string, style: string}} Change */

/**
 * @typedef {object} Step
 * @property {Place} place
 * @property {string} code the text at that place
 * @property {string} [remark]
 * @property {boolean} [failed]
 * @property {string[]} [rules] those in progress
 * @property {Variable[]} [match]
 * @property {Variable[]} [variables]
 * @property {Change[]} [changes]
 * @property {number} [moreChanges]
 * @property {number} picture
 */

/** @typedef {{text: string, at: number, log?: boolean}} Printed */

/**
 * @typedef {object} Recording
 * @property {Step[]} [steps]
 * @property {string} [cut] why the steps end before the run does
 * @property {Printed[]} [output]
 * @property {string} [outputCut]
 * @property {{address: string, text: string}[]} [buffers]
 * @property {Problem} [error] what ended the run
 * @property {string} [summary] of its changes to the model
 * @property {Picture[]} pictures
 * @property {number} before
 * @property {number} after
 * @property {number} difference
 */

/** @typedef {{name: string, kind: string, params?: string[]}} Member */
/** @typedef {{params?: string[], members?: Member[]}} Outline */
/** @typedef {{text: string, mark?: 'holds'|'fails', depth: number, place: Place, keys?: string[]}} Reason */

/**
 * @typedef {object} Matches
 * @property {string[]} [params]
 * @property {number} count
 * @property {{values?: Value[], keys?: string[]}[]} [rows]
 * @property {Reason[]} [reasons] why there is no match
 * @property {Picture} diagram
 */

/**
 * @typedef {object} Verdict
 * @property {boolean} passed
 * @property {string} summary
 * @property {string[]} [details]
 * @property {string} [model] the one that the script failed on, as VTML
 * @property {string} [expected]
 * @property {string} [output]
 */

/**
 * @typedef {object} Reply
 * @property {Problem[]} [problems]
 * @property {string[]} [parts]
 * @property {Outline} [outline]
 * @property {Picture} [picture]
 * @property {Recording} [recording]
 * @property {Matches} [matches]
 * @property {string} [export]
 * @property {Verdict} [verdict]
 */

/**
 * @typedef {object} Entry A workspace in the catalog.
 * @property {string} id
 * @property {string} title
 * @property {string} group
 * @property {string} [summary]
 * @property {boolean} [edited]
 * @property {boolean} [passed]
 */

/** @typedef {{course: boolean, limits: string, entries: Entry[]}} Catalog */

/**
 * @typedef {object} Lesson All but the solution is HTML that the server has made safe.
 * @property {string} text
 * @property {string} exercise
 * @property {string[]} [hints]
 * @property {string} solution
 * @property {string} explanation
 */

/** @typedef {{script: string, model: string, args: string[]}} Work What a user can edit. */

/**
 * @typedef {object} Workspace
 * @property {string} id
 * @property {string} key tells it from those of other starts of the server
 * @property {string} origin changes with the script and the model
 * @property {string} title
 * @property {string} scriptName
 * @property {string} modelName
 * @property {string} script
 * @property {string} model
 * @property {boolean} [modelFixed]
 * @property {string[]} [args]
 * @property {Lesson} [lesson]
 */

/**
 * @typedef {object} Draft A user's work. What is as in the workspace is left out.
 * @property {number} version
 * @property {number} revision
 * @property {string} writer the page that stored it
 * @property {string} origin of the workspace that it was made from
 * @property {string} [script]
 * @property {string} [model]
 * @property {string[]} [args]
 * @property {boolean} [passed]
 */

export {};
