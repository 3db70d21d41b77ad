import type { HTMLAttributes, PublicProps } from 'vue';
import type { PasskeyElementProps } from '../bindings/element-props.js';
import type { PasskeyEventMap } from '../index.js';

/** Vue's type checker looks for `return-to` as `returnTo`, and for `@passkey-login` as `onPasskeyLogin`. */
type CamelCase<Name> = Name extends `${infer First}-${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Name & string;

type WithCamelCaseKeys<Props> = { [Name in keyof Props as CamelCase<Name>]: Props[Name] };

type EventProps = {
  [Name in keyof PasskeyEventMap as `on-${Name}`]?: (event: PasskeyEventMap[Name]) => void;
};

/** The props of an element in a template, such as `PasskeyTemplateProps<'passkey-login'>`. */
export type PasskeyTemplateProps<Tag extends keyof PasskeyElementProps> = WithCamelCaseKeys<
  PasskeyElementProps[Tag] & EventProps
> &
  HTMLAttributes &
  PublicProps;

/** The type checker takes a custom element for a component, and reads its props from `$props`. */
type PasskeyTemplateElements = {
  [Tag in keyof PasskeyElementProps]: new () => HTMLElementTagNameMap[Tag] & {
    $props: PasskeyTemplateProps<Tag>;
  };
};

declare module 'vue' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- This merges with Vue's interface.
  interface GlobalComponents extends PasskeyTemplateElements {}
}
