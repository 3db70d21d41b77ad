/** The three fields that the module reads from a user. It checks their types itself. */
export interface UserFields {
  id: unknown;
  name?: unknown;
  email?: unknown;
}

/**
 * Reads the app's users. The look-ups return lists, and may match loosely, as a database that ignores letter
 * case or accents does. `UserService` picks out the exact matches.
 */
export interface UserStore {
  fieldsOf(user: object): UserFields;

  findById(id: string): Promise<object[]>;

  /** `email` is trimmed and in lower case. It must match a stored email in any letter case. */
  findByEmail(email: string): Promise<object[]>;
}

/** The `UserStore` of a storage that keeps the app's users. It can also write them, for options such as `signUp: true`. */
export interface WritableUserStore extends UserStore {
  /**
   * Whether `create` would refuse the email, because of a row that `findByEmail` does not return, such as a
   * soft-deleted user. With this method, a sign-up is refused before the device makes a passkey.
   */
  wouldRefuseEmail?(email: string): Promise<boolean>;

  /** If the database refuses the user, this rejects with an error that `refusalOfNewUser` knows. */
  create(fields: { email: string; name: string }): Promise<object>;

  /** It rejects as `create` does. */
  setEmail(id: string, email: string): Promise<void>;

  /** Afterwards the look-ups do not find the user, although a soft delete keeps the row. */
  remove(id: string): Promise<void>;
}
