// Stands in for `stream` in the command's core. sax does without it, and only its plain parser is used.
module.exports = {};
