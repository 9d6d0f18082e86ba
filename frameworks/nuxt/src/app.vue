<script setup>
import { fetchGreeting } from './common/greeting.js'

const { data: shop } = await useFetch('/shop')
const greeting = ref('')
onMounted(async () => (greeting.value = await fetchGreeting()))

async function add({ target }) {
  shop.value = await $fetch('/shop', { method: 'POST', body: Object.fromEntries(new FormData(target)) })
}
</script>

<template>
  <form @submit.prevent="add">
    <p id="server">{{ shop }}</p>
    <p id="page">{{ greeting }}</p>
    <input name="title" />
    <button>Add</button>
  </form>
</template>
