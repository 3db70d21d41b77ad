export const PASSWORD = 'a long password';

let people = 0;

/** Signs a new user up with a password. Without `url`, it uses the first screen that the page already shows. */
export async function signUp(browser, url?, name = 'Test user') {
  const { page, press } = browser;
  const email = `user${++people}@acme.example`;
  const fill = async (form, fields) => {
    for (const [label, value] of Object.entries(fields))
      await page.locator(form).getByLabel(label, { exact: true }).fill(value);
  };
  if (url) await page.goto(url);
  await page.getByText('Sign up with a password').click();
  await fill('#sign-up', { Name: name, Email: email, Password: PASSWORD });
  await press('Sign up');
  await page.locator('header').getByText(name).waitFor();
  const addPasskey = async () => {
    await page.locator('passkey-manager').getByRole('button', { name: 'Add a passkey' }).click();
    await browser.sees('Passkey added');
  };
  return { ...browser, email, fill, addPasskey };
}

/** Holds back the next request to `url`. `arrived` resolves to its route, with which the test lets it go on. */
export async function holdNext(page, url) {
  let onArrival;
  const arrived = new Promise((resolve) => (onArrival = resolve));
  await page.route(url, (route) => onArrival(route), { times: 1 });
  return { arrived };
}
