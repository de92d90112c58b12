// Makes Node end its stderr with what it used. As CommonJS, it adds nothing to the start-up.
process.on('exit', () => {
  require('node:fs').writeSync(2, `\n${JSON.stringify(process.resourceUsage())}\n`);
});
