export { addPanelProducts } from './product';
