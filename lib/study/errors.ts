/** Does some work, at once or in time, and throws what `reword` makes of any error from it. */
export function rewording<T>(work: () => T, reword: (error: unknown) => unknown): T {
  try {
    const result = work();
    return result instanceof Promise ? result.catch((error) => Promise.reject(reword(error))) as T : result;
  } catch (error) {
    throw reword(error);
  }
}
