# The weather in which the rules must hold. These figures are placeholders: set your own.
environments:
  surveyed: { temperature: 15°C, reference: true } # the wires' temperature when the sags were taken
  hot: { temperature: 75°C } # their highest in service
  wind: { temperature: 15°C, wind_pressure: 300Pa }
