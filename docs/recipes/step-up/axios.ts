import { isAxiosError, type AxiosInstance, type AxiosRequestConfig } from 'axios';
import type { PasskeyClient } from 'nestjs-passkey-client';

/** The second attempt at a request has a proof of its own. */
type Config = AxiosRequestConfig & { proof?: string };

/** `api` must call only your own API, so create it with a `baseURL` and `allowAbsoluteUrls: false`. */
export function addStepUp(api: AxiosInstance, passkeys: PasskeyClient): void {
  api.interceptors.request.use(async (config) => {
    const { proof } = config as Config;
    config.headers.set({
      ...(await passkeys.headers()),
      ...(proof && { 'X-Passkey-Proof': proof }),
    });
    return config;
  });
  api.interceptors.response.use(undefined, async (error: unknown) => {
    if (!isAxiosError(error) || (error.config as Config | undefined)?.proof) throw error;
    const headers = await passkeys.answer(error.response?.data);
    if (!headers) throw error;
    const second: Config = { ...error.config, proof: headers['X-Passkey-Proof'] };
    return api.request(second);
  });
}
