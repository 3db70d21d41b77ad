import { describeInChromium } from '../support/chromium.js';
import { loadClient, useSite } from '../support/site.js';

describeInChromium('fillForm', (open) => {
  const site = useSite();

  it('fills only what is empty and open, by autocomplete', async () => {
    const { page } = await open();
    await loadClient(page, site.origin);
    const fields = await page.evaluate(() => {
      document.body.innerHTML = `<form>
        <input name=typed autocomplete=name value=Typed><input name=name autocomplete="shipping NAME">
        <input name=hidden type=hidden autocomplete=email><input name=locked readonly autocomplete=tel>
        <input name=line1 autocomplete=address-line1><input name=line2 autocomplete=address-line2>
        <input name=street autocomplete=street-address><input name=other autocomplete=constructor>
        <input name=pay type=radio value=card autocomplete=cc-type><input name=pay type=radio value=paypal autocomplete=cc-type>
        <input name=chosen type=radio value=card checked><input name=chosen type=radio value=paypal autocomplete=cc-type>`;
      const [form] = document.forms;
      let changes = 0;
      form.onchange = () => changes++;
      lib.fillForm(form, {
        name: '<b>Name',
        email: 'a@b.example',
        phone: '1',
        address: '1 Road\nTown',
        preferred_payment: 'PayPal',
      });
      return { ...Object.fromEntries(new FormData(form)), changes };
    });
    expect(fields).toEqual({
      typed: 'Typed',
      name: '<b>Name',
      hidden: '',
      locked: '',
      line1: '1 Road',
      line2: 'Town',
      street: '1 Road, Town',
      other: '',
      pay: 'paypal',
      chosen: 'card',
      changes: 5,
    });
  });
});
