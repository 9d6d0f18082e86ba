/** As much of XMLHttpRequest as is needed here. Node has no such type. */
interface Uploading extends EventTarget {
  status: number
  upload: EventTarget
}
declare const ProgressEvent: new (type: string, init: object) => Event

/**
 * A browser reports no upload progress for an XHR that a worker or Playwright answers. Call this before `send`, and the
 * upload ends at 100% just before the answer's headers come, unless the browser has reported on it after all.
 *
 * The Playwright fixture puts the text of this function into the page, so it must use nothing from outside.
 */
export function completeUpload(xhr: Uploading): void {
  const listening = new AbortController()
  const options = { capture: true, signal: listening.signal }
  let total: number | undefined
  const fire = (...types: string[]): void => {
    listening.abort()
    const size = { lengthComputable: !!total, loaded: total, total }
    for (const type of total === undefined ? [] : types) xhr.upload.dispatchEvent(new ProgressEvent(type, size))
  }
  xhr.upload.addEventListener('loadstart', (event) => (total = Reflect.get(event, 'total')), options)
  for (const type of ['progress', 'loadend']) xhr.upload.addEventListener(type, () => listening.abort(), options)
  // Firefox ends the upload by itself, but leaves out the progress.
  xhr.upload.addEventListener('load', () => fire('progress'), options)
  const onState = (): unknown => xhr.status && fire('progress', 'load', 'loadend')
  xhr.addEventListener('loadend', () => listening.abort(), options)
  xhr.addEventListener('readystatechange', onState, options)
}
