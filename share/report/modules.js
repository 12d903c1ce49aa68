// The least of an AMD loader: it joins Vega's modules, which follow this file in the order of their dependencies.
"use strict";

/** @type {Record<string, any>} */
const vegaModules = {};
let comingModule = "";

/** @param {string} name The module that the next call of define() brings. */
function expectModule(name) {
  comingModule = name === "vega-selection" ? "vega-selections" : name; // its file and its users disagree
}

/**
 * @param {string[]} needs
 * @param {(...modules: object[]) => void} factory
 */
function define(needs, factory) {
  const own = vegaModules[comingModule] = {};
  if (comingModule === "vega") vegaModules["vega-dataflow"] = vegaModules["vega-parser"] = vegaModules["vega-view"] = own; // npm's bundle
  factory(...needs.map(name => name === "exports" ? own : vegaModules[name]));
}
define.amd = true;
