type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false

/** `same<A, B>(true)` compiles only if the two are one type. */
export declare function same<A, B>(verdict: Equal<A, B>): void
