// Files in a `portable` folder run as JavaScript, and are also compiled into the kernel as AssemblyScript.
// docs/kernel.md lists the rules that make both give the same bits.

/** A 32-bit integer in the kernel. Only a whole number may be cast to it, since JavaScript ignores the cast. */
export type Int = number;
