export { dwellingPlanFigure, factorDistributionFigure } from "./location";
export { factorCurvesFigure, relaxationFigure, samplingFigure } from "./location-lessons";
export { assumptionsFigure, factorByFrequencyFigure, scorecardTable } from "./results";
export { measuredFactorFigure, neighbourhoodMapFigure } from "./neighbours";
export { regionFactorFigure, siteAreaFigure } from "./housing";
export { loopErrorFigure, plateErrorFigure, reciprocityFigure, smallLoopErrorFigure } from "./validation";
export { patternFigure } from "./pattern";
export { attenuationFigure, coefficientFigure, zenithNullFigure, type CoefficientCurve } from "./propagation";
export { withRanges } from "./ranges";
