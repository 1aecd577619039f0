/** The worklet's whole source. The library's build puts it in place of this marker. */
export const WORKLET_TEXT: string = '__WORKLET_TEXT__';
