/**
 * Makes a function from its text, in which the keys of `constants` stand for their values. Undefined on a host that
 * forbids making code.
 */
export function compile<T>(source: string, constants: Record<string, unknown> = {}): T | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text is ours, with only numbers from the image
    const make = new Function(...Object.keys(constants), `return (${source});`) as (...values: unknown[]) => T;
    return make(...Object.values(constants));
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
