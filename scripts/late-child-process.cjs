// Stands in for node:child_process in the command's core. Commander imports that for subcommands in other files, of which
// there are none, and loading it is a part of every short run.
module.exports = new Proxy({}, { get: (_, name) => Reflect.get(process.getBuiltinModule('child_process'), name) });
