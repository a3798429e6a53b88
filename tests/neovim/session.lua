-- A session in Neovim, set up as the manual says. `.ci/neovim` runs it in a copy of the example project.

local function wait_for(what, condition)
  assert(vim.wait(20000, condition, 20), "waited in vain for " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function session()
  vim.cmd("edit db-schemas/shop.yml")
  wait_for("the finding", function() return #vim.diagnostic.get(0) == 1 end)
  local finding = vim.diagnostic.get(0)[1]
  assert(finding.message:find("unknown column type `txt`", 1, true), finding.message)

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  vim.lsp.buf.code_action()
  wait_for("the fix", function() return not text():find("txt") and #vim.diagnostic.get(0) == 0 end)

  assert(vim.fn.search("name: customer_id$", "e") > 0)
  vim.lsp.buf.rename("buyer_id")
  wait_for("the new name", function() return text():find("name: buyer_id") end)
  vim.cmd("write")

  -- A server that has ended is started again for the next file.
  vim.lsp.stop_client(vim.lsp.get_active_clients())
  wait_for("the server's end", function() return #vim.lsp.get_active_clients() == 0 end)
  vim.fn.writefile({ "tables: [{id: 0, name: a, columns: []}]" }, "other.yml")
  vim.cmd("edit other.yml")
  wait_for("a finding of the new server", function() return #vim.diagnostic.get(0) > 0 end)
end

local ok, cause = pcall(session)
if not ok then
  io.stderr:write(cause .. "\n")
end
vim.cmd(ok and "quitall" or "cquit")
