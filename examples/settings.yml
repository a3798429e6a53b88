# yaml-language-server: $schema=settings.json
name: shop
hosts: [shop.example, www.shop.example]
level: quiet
