<script>
  import { onMount } from 'svelte'
  import { enhance } from '$app/forms'
  import { fetchGreeting } from '../common/greeting.js'

  const { data } = $props()
  let greeting = $state('')
  onMount(async () => (greeting = await fetchGreeting()))
</script>

<svelte:head><title>{data.title}</title></svelte:head>
<p id="server">{data.shop}</p>
<p id="page">{greeting}</p>
<form method="post" use:enhance><input name="title" /><button>Add</button></form>
