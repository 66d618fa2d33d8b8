"""How the rules' questions are answered fast. Each answer is exactly the plain one."""
