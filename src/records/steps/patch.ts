/** The kinds of patch that an update takes. Each gives the fields that change, with undefined for one that goes. */
import { immutableJSONPatch, type JSONPatchOperation } from 'immutable-json-patch'
import { differs } from '../../values/difference.ts'
import { type Fields, isFields, mapFields, own } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import { Failure } from '../failure.ts'
import type { Model } from '../model/model.ts'
import { changedFields } from '../table/changes.ts'

/** Objects merge at any depth. In a merge patch (RFC 7396), null removes a field. */
function merged(target: unknown, patch: unknown, nullRemoves: boolean): unknown {
  if (!isFields(patch)) return nullRemoves ? (patch ?? undefined) : patch
  const changes = mapFields(patch, (value, name) => merged(own(target, name), value, nullRemoves))
  const fields = Object.entries({ ...(isFields(target) ? target : {}), ...changes })
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
}

export function mergeChanges(model: Model, record: Fields, sent: Fields, nullRemoves: boolean): Fields {
  return mapFields(sent, (value, name) => {
    const field = model.fields.get(name)
    return value === null && field?.required && field.nullable ? null : merged(own(record, name), value, nullRemoves)
  })
}

/** RFC 6902. The patch sees no hidden field, so it can neither test one nor copy one into sight. */
export function jsonPatchChanges(model: Model, record: Fields, patch: unknown): Fields {
  if (!Array.isArray(patch) || !patch.every(isFields))
    throw new Failure('invalid', differs(['body'], 'a list of JSON Patch operations', patch))
  const visible = Object.fromEntries(Object.entries(record).filter(([name]) => !model.isHidden(name)))
  const patched = patch.reduce((document: unknown, operation, at) => {
    // Clients replace a field that the record lacks, or that they cannot see.
    const op = operation.op === 'replace' && /^\/[^/]+$/.test(String(operation.path)) ? 'add' : operation.op
    try {
      return immutableJSONPatch(document, [{ ...operation, op } as JSONPatchOperation])
    } catch (error) {
      if (model.definition.loose && op !== 'test') return document
      const difference = { field: `body[${at}]`, expected: 'an operation that applies', actual: messageOf(error) }
      throw new Failure(op === 'test' ? 'conflict' : 'invalid', [difference])
    }
  }, visible)
  if (!isFields(patched) && model.definition.loose) return {}
  if (!isFields(patched)) throw new Failure('invalid', differs(['body'], 'a patch that leaves an object', patched))
  return Object.fromEntries(changedFields(visible, patched).map((name) => [name, own(patched, name)]))
}
