// Every digest that the nodes and the Tone sources give in a browser, on node-web-audio-api. Tone needs the globals first.
await import('../node-audio/setup.ts');
await import('../browser/released-samples.test.ts');
