// Node defines these two globals with getters, which hot code would call each time. The bundle imports them once instead.
export { Buffer } from 'node:buffer';
export { performance } from 'node:perf_hooks';
