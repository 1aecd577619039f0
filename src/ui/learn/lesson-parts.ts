// All that the lessons need and the welcome does not, as one script that is fetched with the first of them.
export { BlindTest } from './blind/blind-test.ts';
export { lessonView } from './lesson-view.ts';
export { PICTURES } from './pictures/pictures.ts';
