// Renews the reports in api/. Read the diff: a program written against a release must keep compiling.
import { writeFileSync } from 'node:fs';
import { packageReports } from './api-report.ts';

for (const [path, text] of Object.entries(packageReports())) writeFileSync(path, text);
