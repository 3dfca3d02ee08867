/** Numbers that change from frame to frame, read as `MotionTrack.cs` packs them. They can only be wound forwards. */

/** A place in the tracks. Each array has an entry a track. */
export interface TrackCursor {
  values: Int32Array;
  rates: Int32Array;
  /** The frames left before the next token is read. */
  steadyFrames: Int32Array;
  offsets: Int32Array;
}

/** A cursor before the first frame. */
export function startOfTracks(lengths: number[]): TrackCursor {
  const offsets = new Int32Array(lengths.length);
  for (let track = 1; track < lengths.length; track++) offsets[track] = offsets[track - 1] + lengths[track - 1];
  const zeros = (): Int32Array => new Int32Array(lengths.length);
  return { values: zeros(), rates: zeros(), steadyFrames: zeros(), offsets };
}

export function advanceTracks(bytes: Uint8Array, { values, rates, steadyFrames, offsets }: TrackCursor): void {
  for (let track = 0; track < values.length; track++) {
    if (steadyFrames[track] > 0) {
      steadyFrames[track]--;
    } else {
      const token = readToken(bytes, offsets, track);
      if (token & 1) steadyFrames[track] = (token >> 1) - 1;
      else rates[track] += token & 2 ? -(token >> 2) : token >> 2;
    }
    values[track] += rates[track];
  }
}

function readToken(bytes: Uint8Array, offsets: Int32Array, track: number): number {
  let token = 0;
  for (let shift = 0; ; shift += 7) {
    const byte = bytes[offsets[track]++];
    token |= (byte & 0x7f) << shift;
    if (!(byte & 0x80)) return token;
  }
}
