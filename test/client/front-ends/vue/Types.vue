<!-- This file is only type-checked. -->
<script setup lang="ts">
const log = (text: string) => console.log(text);
</script>

<template>
  <passkey-enroll id="enroll" return-to="/home" class="wide" />
  <passkey-recover methods="email code" />
  <passkey-offer reason="password" @passkey-offer-end="log($event.detail.outcome)" />
  <passkey-manager keep-last />
  <passkey-recovery-codes account="user@example.com" />
  <passkey-sessions base-url="/auth" />
  <passkey-logout keep-device @passkey-logout="log('Signed out')" />

  <!-- @vue-expect-error A client is no string. -->
  <passkey-login client="passkeys" />
  <!-- @vue-expect-error No text has this key. -->
  <passkey-login :text="{ signOn: 'Go' }" />
  <!-- @vue-expect-error Only the login has this attribute. -->
  <passkey-manager remember />
  <!-- @vue-expect-error This event has no user. -->
  <passkey-manager @passkey-change="log($event.detail.user)" />
</template>
