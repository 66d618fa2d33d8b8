// The sphere's surface as pixels, without WebGL. surface.py explains the method.

const EXTENT = look.lowest + look.relief;
const TABLE_WIDTH = 3 * n + 2;

const eased = (share) => share * share * (3 - 2 * share);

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
  /** The ground is sampled in `azimuths` × `slopes` directions around the line of sight. */
  constructor(azimuths, slopes, mostPixels) {
    Object.assign(this, { azimuths, slopes, mostPixels });
    this.azimuthStep = (2 * Math.PI) / azimuths;
    this.slopeStep = look.furthest / slopes;
    const samples = () => new Float32Array(azimuths * slopes);
    [this.x, this.y, this.radius, this.reach] = [samples(), samples(), samples(), samples()];
    this.colour = new Int32Array(azimuths * slopes);
    this.sine = Float64Array.from({ length: slopes }, (_, slope) => Math.sin(slope * this.slopeStep));
    this.cosine = Float64Array.from({ length: slopes }, (_, slope) => Math.cos(slope * this.slopeStep));
    this.canvas = document.createElement("canvas");
    this.fitness = this.change = 0.5;
  }

  azimuthOf(right, up) {
    return (Math.atan2(up, right) / this.azimuthStep + this.azimuths) % this.azimuths;
  }

  /** Finds the place in each direction. `orientation` takes the sphere's axes to the viewer's. */
  aim(orientation) {
    const { azimuths, slopes, azimuthStep } = this;
    const { m11, m12, m13, m21, m22, m23, m31, m32, m33 } = orientation;
    for (let azimuth = 0, at = 0; azimuth < azimuths; azimuth++) {
      const [cosine, sine] = [Math.cos(azimuth * azimuthStep), Math.sin(azimuth * azimuthStep)];
      for (let slope = 0; slope < slopes; slope++, at++) {
        const right = cosine * this.sine[slope], up = sine * this.sine[slope], near = this.cosine[slope];
        const x = m11 * right + m12 * up + m13 * near;
        const y = m21 * right + m22 * up + m23 * near;
        const angle = Math.acos(clamp(m31 * right + m32 * up + m33 * near, -1, 1));
        const stretch = angle / Math.max(Math.sqrt(x * x + y * y), 1e-9);
        this.x[at] = x * stretch;
        this.y[at] = y * stretch;
      }
    }
    this.orientation = orientation;
    this.rows = [[m11, m21, m31], [m12, m22, m32], [m13, m23, m33]];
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

  /** Paints `canvas`, up to `width` pixels wide. */
  paint(layers, orientation, width) {
    const size = Math.min(width, this.mostPixels);
    this.layers = layers.map((layer) => ({
      ...layer, fitness: padded(layer.fitness), change: padded(layer.change),
    }));
    if (orientation !== this.orientation) this.aim(orientation);
    if (this.image?.width !== size) this.resize(size);
    for (let at = 0; at < this.radius.length; at++) {
      this.read(this.x[at], this.y[at]);
      this.radius[at] = look.lowest + look.relief * this.fitness;
      this.colour[at] = colourIndex(this.fitness, this.change);
    }
    for (let azimuth = 0; azimuth < this.azimuths; azimuth++) this.paintSpoke(azimuth);
    this.joinSpokes();
  }

  resize(size) {
    this.canvas.width = this.canvas.height = size;
    this.image = new ImageData(size, size);
    this.spokeLength = Math.ceil(size / 2) + 2;
    this.spokes = new Uint8ClampedArray(4 * this.azimuths * this.spokeLength);
    const ofPixels = (measure) => Float32Array.from({ length: size * size }, (_, pixel) =>
      measure((pixel % size) + 0.5 - size / 2, size / 2 - Math.floor(pixel / size) - 0.5));
    this.pixelAzimuth = ofPixels((right, up) => this.azimuthOf(right, up));
    this.pixelDistance = ofPixels(Math.hypot);
  }

  /** The pixels from the centre outwards along one azimuth. */
  paintSpoke(azimuth) {
    const { radius, spokes, azimuths, slopes, azimuthStep, slopeStep } = this;
    const [cosine, sine] = [Math.cos(azimuth * azimuthStep), Math.sin(azimuth * azimuthStep)];
    const [lightRight, lightUp, lightNear] = look.light;
    const outward = lightRight * cosine + lightUp * sine, sideways = lightUp * cosine - lightRight * sine;
    const scale = this.image.width / (2 * EXTENT), start = 4 * azimuth * this.spokeLength;
    const next = ((azimuth + 1) % azimuths) * slopes;
    let pixel = 0, reach = 0, lastOut = -1, lastRed = 0, lastGreen = 0, lastBlue = 0;
    for (let slope = 0; slope < slopes; slope++) {
      const at = azimuth * slopes + slope, out = radius[at] * this.sine[slope] * scale;
      const down = (radius[slope + 1 < slopes ? at + 1 : at] / radius[at] - 1) / slopeStep;
      const around = slope && (radius[next + slope] / radius[at] - 1) / (azimuthStep * this.sine[slope]);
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
    const { azimuths, spokes, spokeLength, pixelAzimuth, pixelDistance } = this;
    const { data } = this.image;
    for (let pixel = 0; pixel < pixelAzimuth.length; pixel++) {
      const out = Math.floor(pixelDistance[pixel]), azimuth = Math.floor(pixelAzimuth[pixel]);
      if (out + 1 >= spokeLength) continue;
      const outShare = pixelDistance[pixel] - out, turnShare = pixelAzimuth[pixel] - azimuth;
      const one = 4 * ((azimuth % azimuths) * spokeLength + out);
      const other = 4 * (((azimuth + 1) % azimuths) * spokeLength + out);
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

  /** Where a place appears, from 0 to 1 across the picture. The far side goes round the outline. */
  project([placeX, placeY]) {
    this.read(placeX, placeY);
    const angle = Math.hypot(placeX, placeY), scale = angle ? Math.sin(angle) / angle : 1;
    const [right, up, near] = this.rows.map(
      (row) => scale * (row[0] * placeX + row[1] * placeY) + row[2] * Math.cos(angle));
    const out = Math.hypot(right, up) * (look.lowest + look.relief * this.fitness);
    const slope = Math.floor(Math.acos(clamp(near, -1, 1)) / this.slopeStep);
    const spoke = (Math.round(this.azimuthOf(right, up)) % this.azimuths) * this.slopes;
    const isSeen = near > look.facing || (slope < this.slopes && out > this.reach[spoke + slope] - 0.015);
    const distance = (isSeen ? out : this.reach[spoke + this.slopes - 1] + 0.06) / (2 * EXTENT);
    const bearing = Math.atan2(up, right);
    return { x: 0.5 + distance * Math.cos(bearing), y: 0.5 - distance * Math.sin(bearing), near, isSeen };
  }
}
