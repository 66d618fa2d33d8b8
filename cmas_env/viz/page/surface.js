// The sphere's surface as pixels, without WebGL. surface.py explains the method.

const AZIMUTHS = 720;
const SLOPES = 170;
const AZIMUTH_STEP = (2 * Math.PI) / AZIMUTHS;
const SLOPE_STEP = look.furthest / SLOPES;
const EXTENT = look.lowest + look.relief;
const TABLE_WIDTH = 3 * n + 2;

const eased = (share) => share * share * (3 - 2 * share);
const azimuthOf = (right, up) => (Math.atan2(up, right) / AZIMUTH_STEP + AZIMUTHS) % AZIMUTHS;

/** The nodes with a mirrored ring beyond each pole, and each ring repeated. */
function padded(nodes) {
  const node = (ring, position) => nodes[ring * n + ((position + n) % n)];
  return Float32Array.from({ length: (n + 3) * TABLE_WIDTH }, (_, index) => {
    const ring = Math.floor(index / TABLE_WIDTH) - 1;
    const position = index % TABLE_WIDTH;
    if (ring < 0) return 2 * node(0, 0) - node(1, position - 1);
    return ring > n ? 2 * node(n, 0) - node(n - 1, position + 1) : node(ring, position);
  });
}

function interpolate(table, corner, across, down) {
  const upper = lerp(table[corner], table[corner + 1 - TABLE_WIDTH], across);
  return lerp(upper, lerp(table[corner + TABLE_WIDTH], table[corner + 1], across), down);
}

class Surface {
  constructor() {
    const samples = () => new Float32Array(AZIMUTHS * SLOPES);
    [this.x, this.y, this.radius, this.reach] = [samples(), samples(), samples(), samples()];
    this.colour = new Int32Array(AZIMUTHS * SLOPES);
    this.sine = Float64Array.from({ length: SLOPES }, (_, slope) => Math.sin(slope * SLOPE_STEP));
    this.cosine = Float64Array.from({ length: SLOPES }, (_, slope) => Math.cos(slope * SLOPE_STEP));
    this.canvas = document.createElement("canvas");
    this.fitness = this.change = 0;
    this.turnBack();
  }

  /** `orientation` takes the sphere's axes to the viewer's: right, up, near. */
  turnBack() {
    this.orientation = new DOMMatrix().rotate(-look.tilt, 0, 0);
    this.isAimed = false;
  }

  turn(degreesRight, degreesDown) {
    this.orientation = new DOMMatrix().rotate(degreesDown, degreesRight, 0).multiply(this.orientation);
    this.isAimed = false;
  }

  /** Finds the place that lies in each of the directions around the line of sight. */
  aim() {
    const { m11, m12, m13, m21, m22, m23, m31, m32, m33 } = this.orientation;
    for (let azimuth = 0, at = 0; azimuth < AZIMUTHS; azimuth++) {
      const [cosine, sine] = [Math.cos(azimuth * AZIMUTH_STEP), Math.sin(azimuth * AZIMUTH_STEP)];
      for (let slope = 0; slope < SLOPES; slope++, at++) {
        const right = cosine * this.sine[slope], up = sine * this.sine[slope], near = this.cosine[slope];
        const x = m11 * right + m12 * up + m13 * near;
        const y = m21 * right + m22 * up + m23 * near;
        const angle = Math.acos(clamp(m31 * right + m32 * up + m33 * near, -1, 1));
        const stretch = angle / Math.max(Math.sqrt(x * x + y * y), 1e-9);
        this.x[at] = x * stretch;
        this.y[at] = y * stretch;
      }
    }
    this.isAimed = true;
  }

  /** Leaves the ground at a place in `fitness` and `change`, which spares an object a sample. */
  read(placeX, placeY) {
    const strength = 1 - (placeX * placeX + placeY * placeY) / Math.PI ** 2;
    this.fitness = this.change = 0;
    for (const layer of this.layers) {
      const x = placeX + layer.shift[0] * strength, y = placeY + layer.shift[1] * strength;
      const ring = Math.min((Math.sqrt(x * x + y * y) * n) / Math.PI, n - 1e-3);
      const first = (Math.atan2(y, x) * n) / (2 * Math.PI) - ring / 2 + 2 * n;
      const column = Math.floor(first), end = Math.floor(first + ring);
      const corner = (end - column + 1) * TABLE_WIDTH + column;
      const across = eased(first - column), down = eased(first + ring - end);
      this.fitness += layer.weight * interpolate(layer.fitness, corner, across, down);
      this.change += layer.weight * interpolate(layer.change, corner, across, down);
    }
  }

  /** Paints `canvas`, `size` pixels wide. */
  paint(layers, size) {
    this.layers = layers.map((layer) => ({
      ...layer, fitness: padded(layer.fitness), change: padded(layer.change),
    }));
    if (!this.isAimed) this.aim();
    if (this.image?.width !== size) this.resize(size);
    for (let at = 0; at < this.radius.length; at++) {
      this.read(this.x[at], this.y[at]);
      this.radius[at] = look.lowest + look.relief * this.fitness;
      this.colour[at] = colourIndex(this.fitness, this.change);
    }
    for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) this.paintSpoke(azimuth);
    this.joinSpokes();
  }

  resize(size) {
    this.canvas.width = this.canvas.height = size;
    this.image = new ImageData(size, size);
    this.spokeLength = Math.ceil(size / 2) + 2;
    this.spokes = new Uint8ClampedArray(4 * AZIMUTHS * this.spokeLength);
    const ofPixels = (measure) => Float32Array.from({ length: size * size }, (_, pixel) =>
      measure((pixel % size) + 0.5 - size / 2, size / 2 - Math.floor(pixel / size) - 0.5));
    this.pixelAzimuth = ofPixels(azimuthOf);
    this.pixelDistance = ofPixels(Math.hypot);
  }

  /** The pixels from the centre outwards along one azimuth. */
  paintSpoke(azimuth) {
    const { radius, spokes } = this;
    const [cosine, sine] = [Math.cos(azimuth * AZIMUTH_STEP), Math.sin(azimuth * AZIMUTH_STEP)];
    const [lightRight, lightUp, lightNear] = look.light;
    const outward = lightRight * cosine + lightUp * sine, sideways = lightUp * cosine - lightRight * sine;
    const scale = this.image.width / (2 * EXTENT), start = 4 * azimuth * this.spokeLength;
    const next = ((azimuth + 1) % AZIMUTHS) * SLOPES;
    let pixel = 0, reach = 0, lastOut = -1, lastRed = 0, lastGreen = 0, lastBlue = 0;
    for (let slope = 0; slope < SLOPES; slope++) {
      const at = azimuth * SLOPES + slope, out = radius[at] * this.sine[slope] * scale;
      const down = (radius[slope + 1 < SLOPES ? at + 1 : at] / radius[at] - 1) / SLOPE_STEP;
      const around = slope && (radius[next + slope] / radius[at] - 1) / (AZIMUTH_STEP * this.sine[slope]);
      const facing = outward * (this.sine[slope] - down * this.cosine[slope])
        + lightNear * (this.cosine[slope] + down * this.sine[slope]) - around * sideways;
      const light = look.ambient
        + (look.diffuse * Math.max(facing, 0)) / Math.sqrt(1 + down * down + around * around);
      const red = light * groundColours[this.colour[at]];
      const green = light * groundColours[this.colour[at] + 1];
      const blue = light * groundColours[this.colour[at] + 2];
      for (; pixel <= out; pixel++) {
        const share = (pixel - lastOut) / (out - lastOut), to = start + 4 * pixel;
        spokes[to] = lerp(lastRed, red, share);
        spokes[to + 1] = lerp(lastGreen, green, share);
        spokes[to + 2] = lerp(lastBlue, blue, share);
        spokes[to + 3] = 255;
      }
      reach = Math.max(reach, out);
      this.reach[at] = reach / scale;
      lastOut = out; lastRed = red; lastGreen = green; lastBlue = blue;
    }
    // The pixel on the outline takes the last colour, as far as the ground covers it.
    const edge = start + 4 * pixel;
    spokes.fill(0, edge, start + 4 * this.spokeLength).copyWithin(edge, edge - 4, edge - 1);
    spokes[edge + 3] = 255 * (reach % 1);
  }

  joinSpokes() {
    const { spokes, spokeLength, pixelAzimuth, pixelDistance } = this;
    const { data } = this.image;
    for (let pixel = 0; pixel < pixelAzimuth.length; pixel++) {
      const out = Math.floor(pixelDistance[pixel]), azimuth = Math.floor(pixelAzimuth[pixel]);
      if (out + 1 >= spokeLength) continue;
      const outShare = pixelDistance[pixel] - out, turnShare = pixelAzimuth[pixel] - azimuth;
      const one = 4 * ((azimuth % AZIMUTHS) * spokeLength + out);
      const other = 4 * (((azimuth + 1) % AZIMUTHS) * spokeLength + out);
      for (let channel = 0; channel < 4; channel++) {
        data[4 * pixel + channel] = lerp(
          lerp(spokes[one + channel], spokes[one + channel + 4], outShare),
          lerp(spokes[other + channel], spokes[other + channel + 4], outShare),
          turnShare,
        );
      }
    }
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
  }

  /** Where a place appears, from 0 to 1 across the picture, and whether it is in sight. */
  project([placeX, placeY]) {
    this.read(placeX, placeY);
    const radius = look.lowest + look.relief * this.fitness;
    const angle = Math.hypot(placeX, placeY), scale = angle ? Math.sin(angle) / angle : 1;
    const { x, y, z } = this.orientation.transformPoint({
      x: placeX * scale, y: placeY * scale, z: Math.cos(angle),
    });
    const slope = Math.floor(Math.acos(clamp(z, -1, 1)) / SLOPE_STEP);
    const cover = this.reach[(Math.round(azimuthOf(x, y)) % AZIMUTHS) * SLOPES + slope];
    return {
      x: 0.5 + (x * radius) / (2 * EXTENT),
      y: 0.5 - (y * radius) / (2 * EXTENT),
      near: z,
      isSeen: slope < SLOPES && Math.hypot(x, y) * radius > cover - 0.015,
    };
  }
}
