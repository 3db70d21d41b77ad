<script setup lang="ts">
import { de } from 'nestjs-passkey-client/languages/de';
import { usePasskeys } from 'nestjs-passkey-client/vue';
import { ref } from 'vue';
import Account from './Account.vue';
import { passkeys } from './passkeys';
import SignIn from './SignIn.vue';

const { signedIn, user, verify } = usePasskeys(passkeys);
const page = ref('Join');
const isGerman = ref(false);
const note = ref('');
const keepsAlive = location.search === '?hydrate';

async function confirm() {
  note.value = (await verify()) ? 'Verified' : '';
}
</script>

<template>
  <main>
    <h1>Signed in: {{ String(signedIn) }} {{ user?.email }}</h1>
    <nav>
      <button
        v-for="name in ['Join', 'Hook', 'Element', 'Account']"
        :key="name"
        @click="page = name"
      >
        {{ name }}
      </button>
      <button @click="isGerman = !isGerman">Language</button>
      <button @click="confirm">Verify</button>
    </nav>
    <p>{{ note }}</p>
    <KeepAlive :include="keepsAlive ? 'SignIn' : 'none'">
      <SignIn v-if="page === 'Hook'" />
    </KeepAlive>
    <Account v-if="page === 'Account'" />
    <passkey-signup
      v-if="page === 'Join'"
      :client="passkeys"
      :offer-codes="false"
      @passkey-login="note = `Joined as ${$event.detail.user.id}`"
    />
    <passkey-login
      v-if="page === 'Element'"
      :client="passkeys"
      :text="isGerman ? { ...de } : undefined"
      email="user@example.com"
      remember
      :verify="false"
    />
  </main>
</template>
