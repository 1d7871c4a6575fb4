schedule: { cron: 0 7 * * MON, timezone: Europe/Amsterdam }

steps:
  - name: worst
    export: SELECT id, headroom, sag FROM headroom ORDER BY headroom LIMIT 3
    to: out/worst-spans.csv
    header_units: true
    mapping:
      Span: id
      Headroom: { column: headroom, number_format: '0.00' }
      Sag: { column: sag, number_format: '0.00' }
