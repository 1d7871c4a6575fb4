on_upload: gis/structures.csv

steps:
  - name: poles
    upsert: Poles
    from: gis/structures.csv
    where: STATUS != "Removed"
    mapping:
      id: { column: STRUCT_NO, transform: upper_case(value) }
      x: RD_X
      y: RD_Y
      ground_z: MAAIVELD
      height:
        column: LENGTH
        unit: ft
        transform: 'if(value > 100ft, error("No pole is this long"), value)'
      pole_length: { column: LENGTH, unit: ft }
      material: { column: MAT, transform: 'map_value(value, $params.materials)', default: '"wood"' }
      installed: { column: INSTALLED, date_format: [d-M-yyyy, d MMM yyyy] }
      tag: PLATE
    skip: [OBJECTID, STATUS]

  - name: spans
    upsert: Spans
    from: gis/segments.csv
    mapping:
      id: SEG
      pole1: { column: FROM_PLATE, lookup: { parent: Poles, match: tag, ignore_case: true } }
      pole2: { column: TO_PLATE, lookup: { parent: Poles, match: tag, ignore_case: true } }
      voltage:
        column: CIRCUIT
        lookup: { file: gis/circuits.csv, match: Circuit, take: Nominal (kV) }

  # The GIS holds a wooden pole's whole length. A tenth of it, and two feet more, is buried.
  - name: heights
    sql_update: >-
      UPDATE Poles SET height = "pole_length * 0.9 - 2ft" WHERE material = 'wood'
