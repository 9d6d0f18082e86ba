/** Copies a commit's files to a scratch folder. It uses an index of its own, so the repository stays as it is. */
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { own } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import { Unreadable } from '../used/file.ts'

/** The nearest folder at or above a path that exists, without links. */
function existingFolder(path: string): [folder: string, rest: string] {
  let folder = dirname(path)
  while (!existsSync(folder)) folder = dirname(folder)
  return [realpathSync(folder), relative(folder, path)]
}

export class Checkout {
  /** The copy of the path, and that of the working folder. */
  readonly path: string
  readonly root: string
  readonly #scratch: string
  readonly #repository: string
  readonly #inside: string

  constructor(ref: string, path: string) {
    const [folder, rest] = existingFolder(resolve(path))
    this.#repository = folder
    this.#scratch = realpathSync(mkdtempSync(join(tmpdir(), 'entente-diff-')))
    try {
      this.#repository = realpathSync(
        this.#git(['rev-parse', '--show-toplevel'], `"${path}" is in no git repository.`).trim(),
      )
      const unknown = `There is no git ref "${ref}". In CI, fetch it first: a checkout often has only one commit.`
      const tree = this.#git(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{tree}`], unknown).trim()
      this.#git(['read-tree', tree])
    } catch (error) {
      this.remove()
      throw error
    }
    const fromTop = relative(this.#repository, realpathSync('.'))
    this.#inside = relative(this.#repository, join(folder, rest))
    this.path = join(this.#scratch, 'tree', this.#inside)
    this.root = join(this.#scratch, 'tree', fromTop.startsWith('..') || isAbsolute(fromTop) ? '' : fromTop)
  }

  #git(args: string[], failure?: string, input?: string): string {
    const env = { ...process.env, GIT_INDEX_FILE: join(this.#scratch, 'index'), GIT_LITERAL_PATHSPECS: '1' }
    try {
      const options = {
        cwd: this.#repository,
        env,
        input,
        stdio: 'pipe',
        encoding: 'utf8',
        maxBuffer: 2 ** 30,
      } as const
      return execFileSync('git', ['-c', 'core.splitIndex=false', '-c', 'core.sparseCheckout=false', ...args], options)
    } catch (error) {
      if (own(error, 'code') === 'ENOENT') throw new Unreadable('git is not installed, and "git:" needs it.')
      throw new Unreadable(failure ?? `git failed: ${messageOf(error)}`)
    }
  }

  /** A large repository takes long to copy, so `near` copies only the files at the path, and beside it if it is a file. */
  copy(which: 'near' | 'all'): void {
    const listed = (path: string): string => this.#git(['ls-files', '-z', '--', path.replaceAll(sep, '/') || '.'])
    const here = which === 'near' ? listed(this.#inside) : ''
    const files = which === 'all' ? listed('') : here || listed(dirname(this.#inside))
    this.#git(
      ['checkout-index', '--force', '-z', '--stdin', `--prefix=${join(this.#scratch, 'tree')}/`],
      undefined,
      files,
    )
    // A script's imports of packages find those that are installed now.
    for (let folder = dirname(this.#inside); ; folder = dirname(folder)) {
      const [installed, link] = [this.#repository, join(this.#scratch, 'tree')].map((top) =>
        join(top, folder, 'node_modules'),
      ) as [string, string]
      mkdirSync(dirname(link), { recursive: true })
      if (existsSync(installed) && !existsSync(link)) symlinkSync(installed, link, 'junction')
      if (folder === '.') break
    }
  }

  remove(): void {
    rmSync(this.#scratch, { recursive: true, force: true })
  }
}
