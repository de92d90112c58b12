import { WebGLRenderer } from 'three';
import { FlowComputer } from './flow-computer.ts';

/** What this browser can draw and compute with. */
export class Graphics {
  /** Absent without WebGL 2. */
  readonly renderer?: WebGLRenderer;
  /** Whether there is a real GPU, rather than none or one that the processor imitates. */
  readonly isFast: boolean;
  private made?: FlowComputer;

  constructor() {
    const canvas = document.createElement('canvas');
    const context = canvas.getContext('webgl2', { antialias: true, alpha: false });
    const about = context?.getExtension('WEBGL_debug_renderer_info');
    const device = about ? context?.getParameter(about.UNMASKED_RENDERER_WEBGL) : '';
    this.isFast = context !== null && !/swiftshader|llvmpipe|software|basic render/i.test(device);
    if (!context) return;
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.setClearColor(0xffffff);
  }

  /** Plain JavaScript is quicker than an imitated GPU. */
  get computer(): FlowComputer {
    this.made ??= new FlowComputer(this.isFast);
    return this.made;
  }

  /** The renderer at a size, if it works and can hold a plane with these axes. */
  rendererFor(
    coordinates: Float64Array[],
    width: number,
    height: number,
  ): WebGLRenderer | undefined {
    const { renderer } = this;
    if (!renderer || renderer.getContext().isContextLost()) return undefined;
    const most = renderer.capabilities.maxTextureSize;
    if (coordinates.some(({ length }) => length < 4 || length > most)) return undefined;
    const canvas = renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    return renderer;
  }
}
