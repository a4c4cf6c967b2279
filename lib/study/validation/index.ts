export { loopChecks, type LoopCheck, type LoopPair } from "./loops";
export { plateChecks, type PlateCheck } from "./plates";
export { reciprocityChecks, type ReciprocityCheck } from "./reciprocity";
export { smallLoopChecks, type SmallLoopCheck } from "./small-loops";
