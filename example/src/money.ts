const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' })

export const money = (amount: number): string => euros.format(amount)
