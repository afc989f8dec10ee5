"""Decision support. `capacity`, `carry_over`, `demand`, `hiring`, `spread` and `standby` need no Django."""
