import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { PasskeyElementProps } from '../bindings/element-props.js';
import type { PasskeyEventMap } from '../index.js';

/** On a custom element, React takes what follows "on" as the event's exact name. */
type EventProps = {
  [Name in keyof PasskeyEventMap as `on${Name}`]?: (event: PasskeyEventMap[Name]) => void;
};

/** The props of an element in JSX, such as `PasskeyJsxProps<'passkey-login'>`. */
export type PasskeyJsxProps<Tag extends keyof PasskeyElementProps> = PasskeyElementProps[Tag] &
  EventProps &
  DetailedHTMLProps<HTMLAttributes<HTMLElementTagNameMap[Tag]>, HTMLElementTagNameMap[Tag]>;

type PasskeyJsxElements = { [Tag in keyof PasskeyElementProps]: PasskeyJsxProps<Tag> };

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React declares its tags in a namespace.
  namespace JSX {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- This merges with React's interface.
    interface IntrinsicElements extends PasskeyJsxElements {}
  }
}
