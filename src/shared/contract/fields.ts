/** The inputs that several features' calls share. */
import * as z from 'zod/mini';
import { MAX_DELAY_S, MAX_ENTRIES, MAX_QUERY_LENGTH, MIN_DELAY_S } from '../limits.ts';

export const item = z.string();
export const index = z.int().check(z.minimum(0));
export const indexes = z.array(index).check(z.maxLength(2000));
export const chosen = z.array(index).check(z.minLength(1), z.maxLength(MAX_ENTRIES));
export const paths = z.array(z.string().check(z.minLength(1)));
export const delay = z.number().check(z.minimum(MIN_DELAY_S), z.maximum(MAX_DELAY_S));
export const query = z.string().check(z.maxLength(MAX_QUERY_LENGTH));
export const nothing = z.object({});
