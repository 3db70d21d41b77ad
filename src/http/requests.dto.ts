import { IsBoolean, IsIn, IsOptional } from 'class-validator';
import { IsBinary, IsOneLine, IsShortText } from './body.js';

export class RegisterOptionsDto {
  @IsOptional() @IsShortText() app_name?: string;
  @IsOptional() @IsShortText() app_url?: string;
  @IsOptional() @IsIn(['conditional']) mediation?: 'conditional';
}

export class VerifyOptionsDto {
  @IsOptional() @IsBinary('id') credential_id?: string;

  // Not checked as an address: apps also sign people in by a user name.
  @IsOptional() @IsOneLine() email?: string;

  @IsOptional() @IsIn(['required', 'preferred', 'discouraged']) user_verification?: string;
}

export class UpdatePasskeyDto {
  @IsOptional() @IsShortText() label?: string | null;
  @IsOptional() @IsBoolean() enabled?: boolean | null;
}
