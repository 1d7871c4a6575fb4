const [LEAST, MOST] = [20, 75];

/** Between the table and the scene. `share` is the table's, in per cent. */
export function Divider({ share, onMove }: { share: number; onMove: (share: number) => void }) {
  const move = (to: number) => onMove(Math.max(LEAST, Math.min(MOST, to)));
  return (
    <div
      class="divider"
      role="separator"
      tabIndex={0}
      aria-label="Width of the table"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={Math.round(share)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (currentTarget.hasPointerCapture(pointerId)) move((100 * clientX) / innerWidth);
      }}
      onKeyDown={({ key }) => {
        if (key === 'ArrowLeft' || key === 'ArrowRight')
          move(share + (key === 'ArrowLeft' ? -5 : 5));
      }}
    />
  );
}
