import { Equals, IsArray, IsBoolean, IsObject, IsOptional, ValidateNested } from 'class-validator';
import { IsBinary, IsShortText } from './body.js';

class CredentialDto {
  @IsBinary('id') id!: string;
  @IsBinary('rawId') rawId!: string;
  @Equals('public-key') type!: string;
}

class AttestationResponseDto {
  @IsBinary('clientDataJSON') clientDataJSON!: string;
  @IsBinary('attestationObject') attestationObject!: string;
  @IsOptional() @IsArray() transports?: unknown[];
}

export class RegisterDto extends CredentialDto {
  @ValidateNested() @IsObject() response = new AttestationResponseDto();
  @IsOptional() @IsShortText() label?: string;
}

class AssertionResponseDto {
  @IsBinary('clientDataJSON') clientDataJSON!: string;
  @IsBinary('authenticatorData') authenticatorData!: string;
  @IsBinary('signature') signature!: string;
  @IsOptional() @IsBinary('userHandle') userHandle?: string;
}

export class AssertionDto extends CredentialDto {
  @ValidateNested() @IsObject() response = new AssertionResponseDto();
}

export class LoginDto extends AssertionDto {
  @IsOptional() @IsBoolean() remember?: boolean;
}
