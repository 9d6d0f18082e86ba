'use client'
import { useEffect, useState } from 'react'
import { fetchGreeting } from './greeting.js'

export function PageGreeting() {
  const [text, setText] = useState('')
  useEffect(() => void fetchGreeting().then(setText), [])
  return <p id="page">{text}</p>
}
