# PRC 4293 covers any position of the wire in air of 120 °F or less. It names no wind, no cold and
# no heating by the current, so only the 120 °F here is the statute's: set the rest yourself.
environments:
  surveyed: { temperature: 60°F, reference: true } # the wires' temperature when the sags were taken
  cold: { temperature: 30°F } # the wires at their highest
  hot: { temperature: 120°F } # raise this by what your load and the sun add to the air's 120 °F
  hot_wind: { temperature: 120°F, wind_pressure: 8psf }
